"""What a characterisation tells its user along the way."""

from dataclasses import dataclass, field

from tieline_api.notices import as_notice


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    """Methods and defaults."""
    warnings: list[str] = field(default_factory=list)
    """Doubts about the answer."""

    def add(self, other: "Remarks", owner: str) -> None:
        self.notes += [f"{owner}: {text}" for text in other.notes]
        self.warnings += [as_notice(text).reworded(f"{owner}: {text}") for text in other.warnings]
