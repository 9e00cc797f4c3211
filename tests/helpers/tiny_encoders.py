"""Hugging Face encoders of a few thousand random weights, made with no download."""

import string

SIZES = {"hidden_size": 32, "num_hidden_layers": 2, "num_attention_heads": 2}
IDS = {"pad_token_id": 0, "bos_token_id": 2, "eos_token_id": 3, "sep_token_id": 3}
COMMON = SIZES | IDS | {"intermediate_size": 32, "max_position_embeddings": 200}
CONFIGS = {
    "bert": COMMON,
    "modernbert": COMMON | {"local_attention": 32, "cls_token_id": 2},
    "xlm-roberta": COMMON | {"max_position_embeddings": 300},
    "longformer": COMMON | {"attention_window": 16},
    "xlnet": IDS | {"d_model": 32, "n_layer": 1, "n_head": 2, "d_inner": 32},
}


def save_encoder(folder, kind):
    """Save a model with a tokenizer of single letters, and return the folder."""
    import tokenizers
    import torch
    import transformers

    letters = string.ascii_letters + string.digits + string.punctuation
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", *letters, *(f"##{each}" for each in letters)]
    vocabulary = {piece: number for number, piece in enumerate(pieces)}
    tokenizer = tokenizers.Tokenizer(tokenizers.models.WordPiece(vocabulary, unk_token="[UNK]"))
    tokenizer.pre_tokenizer = tokenizers.pre_tokenizers.Whitespace()
    tokenizer.post_processor = tokenizers.processors.BertProcessing(("[SEP]", 3), ("[CLS]", 2))
    special = {"unk_token": "[UNK]", "cls_token": "[CLS]"}
    wrapped = transformers.PreTrainedTokenizerFast(tokenizer_object=tokenizer, **special)
    wrapped.save_pretrained(folder)
    torch.manual_seed(0)
    config = transformers.AutoConfig.for_model(kind, vocab_size=len(pieces), **CONFIGS[kind])
    transformers.AutoModel.from_config(config).save_pretrained(folder)
    return folder
