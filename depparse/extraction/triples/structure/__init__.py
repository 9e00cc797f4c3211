"""The structure of a triple: `facts` makes it, with `arguments`, `coreference` and `modality`."""
