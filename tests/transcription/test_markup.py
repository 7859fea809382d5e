import pytest

from tests.transcription.reading import load


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"$S = \frac{PG}{4\pi R^{2}}$", "S = (PG)/(4π R^2)"),
        (r"$\frac{\frac{a}{b}}{\sqrt{f}} \leq 3$", "((a)/(b))/(√(f)) ≤ 3"),
        (r"$\frac12 \times 8 \pm 1$", "(1)/(2) × 8 ± 1"),
        (r"$P_{th}$, $P_\text{th}$, P_{th}", "Pth, Pth, Pth"),
        (r"$ERP_{20 \text{ cm}}$", "ERP20cm"),
        (r"$1.31 \times 10^{-2} f^{0.6834}$", "1.31 × 10^-2 f^0.6834"),
        (r"$10^{(P+G)/10}$", "10^((P+G)/10)"),
        (r"$10^{G_{dBi}/10}$", "10^(GdBi/10)"),
        (r"$10^-3 f^0.5$", "10^-3 f^0.5"),
        (r"$10^{2}3$", "10^2 3"),
        (r"$5\,\text{mW}/\mathrm{cm}^2$", "5 mW/cm^2"),
        (r"mW/cm$^2$ and mW/cm $^{2}$", "mW/cm^2 and mW/cm^2"),
        (r"$1{,}920 \left( R \right)$ at $25^\circ$", "1,920 ( R ) at 25°"),
        (r"$2\,480$ and $62\%$", "2480 and 62%"),
        (r"$2402~2480$ MHz", "2402~2480 MHz"),
        (r"\(a*b*c\) and \[ x^{2} \]", "a*b*c and x^2"),
        ("$$\nS = 1\n\\cdot 2\n$$", "S = 1 · 2"),
        (r"$$\begin{aligned} S &= 1 \\ &= 2 \end{aligned}$$", "S = 1\n= 2"),
        (r"4 \times 2 \leq 9", "4 × 2 ≤ 9"),
        ("## **Result** ##", "Result"),
        ("*low*, __high__, ***both*** and `code`", "low, high, both and code"),
        ("**Power:**10 and **4*3**", "Power:10 and 4*3"),
        ("TITLE**Next part**", "TITLE Next part"),
        ("[the rule](https://example.org/a) ![plot](p.png)end", "the rule end"),
        (r"\[P/d\] \* 2", "[P/d] * 2"),
        ("> quoted", "quoted"),
        ("- [x] Mobile\n- [ ] Portable", "☑ Mobile\n☐ Portable"),
        ("<u>mW/cm<sup>2</sup></u> P<sub>th</sub>", "mW/cm^2 Pth"),
        ("a &lt; b &amp; 4&nbsp;&#177; 1 &lt;b&gt;", "a < b & 4 ± 1 <b>"),
        ('<input checked="" type="checkbox"/> A <input type=checkbox> B', "☑ A ☐ B"),
        ("one<br/>two<!-- not\nshown --><style>p {}</style>", "one\ntwo"),
        ("mW/cm ², 20², 10⁻⁵, 3 ㎽/㎠", "mW/cm^2, 20^2, 10^-5, 3 mW/cm^2"),
        ("2½ and ２０ｃｍ", "2 1/2 and 20cm"),
    ],
)
def test_markup_becomes_plain_text(source, expected):
    assert load(source).texts == [expected]


@pytest.mark.parametrize(
    "text",
    [
        "S = 30*P*G/(377*d*d)",
        "4 * 3.14 * 20 * 20",
        "4 *3.14* 20",
        "30 *P* G",
        "R**2 * f**0.5",
        "(R)**2 / d**2",
        "*(100) and (180/f)*",
        "[P/d](1.57) and [P/d](f)",
        "a<b and c>d, <20 cm, >5 mm",
        "> 5 mm",
        "# of antennas: 2",
        "from $5 to $10",
        r"10\5 and mW\mm",
        "report_2021_final_v2",
        "R&D &para",
    ],
)
def test_arithmetic_is_not_taken_for_markup(text):
    assert load(text).texts == [text]
