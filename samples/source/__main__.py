from pathlib import Path

from samples.source.build import write_samples

write_samples(Path(__file__).parent.parent)
