"""What the builds of the English model and the English grammar share."""

from pathlib import Path

from depparse.models.neural.training.pretrained import open_model


def lower_layers(name: str, layers: int, work: Path) -> Path:
    """Save a pretrained encoder without its top layers, and return the folder.

    Those layers serve its pretraining task more than syntax, and cost as much as the others.
    """
    folder = work / f"{Path(name).name}-{layers}-layers"
    model, tokenizer = open_model(name)
    model.encoder.layer = model.encoder.layer[:layers]
    model.config.num_hidden_layers = len(model.encoder.layer)
    model.save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    return folder
