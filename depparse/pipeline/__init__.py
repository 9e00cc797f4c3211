"""The steps from sentences to trees, behind `depparse.Parser`. Nothing here is public.

`annotating` runs them in order. Each takes data and returns data:

1. `batching` copies, checks and groups sentences; `documents` does so across many texts,
   and `entities` fits the user's spans to their words.
2. The model predicts from a batch's columns, once `writing_systems` and `languages` have checked
   that it can read them, and `web` has taken out markup and emoji.
3. `constraining` strikes out the arcs and labels that the caller rules out.
4. `decoding` finds the heads.
5. `labelling` finds the labels, under the rules that the treebank showed.
6. `calibration` finds the confidences.
7. `filling` writes it all into the sentences, to which `depparse.enhanced` may add a graph.
"""
