"""The `calc` command."""

from typing import Annotated

import typer

from rfaudit.output.options import FormatOption
from rfaudit.output.rows import Format


def register(app: typer.Typer) -> None:
    app.command()(calc)


def calc(
    power: Annotated[str, typer.Option(help="Conducted, with tune-up: 20dBm, 100mW, 0.1W.")],
    frequency: Annotated[str, typer.Option(help="2437MHz, 2.437GHz, 125kHz.")],
    distance: Annotated[str, typer.Option(help="From antenna to body: 20cm, 5mm, 2m, 3ft.")],
    gain: Annotated[str, typer.Option(help="Antenna gain: 3dBi, 0.85dBd, numeric 2x.")] = "0dBi",
    duty: Annotated[str, typer.Option(help="Source-based duty cycle: 25%, 0.25, -6dB.")] = "100%",
    loss: Annotated[str, typer.Option(help="Cable loss before the antenna.")] = "0dB",
    tier: Annotated[str, typer.Option(help="Exposure tier: general or occupational.")] = "general",
    extremity: Annotated[
        bool, typer.Option("--extremity", help="Use the 10 g thresholds for limbs.")
    ] = False,
    rss_issue: Annotated[int, typer.Option(help="The issue of RSS-102: 4, 5 or 6.")] = 6,
    form: FormatOption = Format.TABLE,
    europe: Annotated[
        bool, typer.Option("--europe", help="Add the limits of 1999/519/EC and EN 62479.")
    ] = False,
) -> None:
    """Compare one transmitter with every FCC and ISED rule, and give each margin.

    Example: rfaudit calc --power 20dBm --gain 3dBi --distance 20cm --frequency 2437MHz
    """
    from rfaudit.calculator import calculate
    from rfaudit.calculator.display import print_calculation

    calculation = calculate(
        power=power,
        frequency=frequency,
        distance=distance,
        gain=gain,
        duty=duty,
        loss=loss,
        tier=tier,
        extremity=extremity,
        rss_issue=rss_issue,
        europe=europe,
    )
    print_calculation(calculation, form)
