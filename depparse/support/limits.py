"""The stated limits. Each sits well above real use; docs/limits.md lists them for users."""

# Characters in one line of any line-based file. Running text has no such limit.
MAX_LINE_LENGTH = 10_000_000
# Lines, comments included, in one sentence of a CoNLL file.
MAX_SENTENCE_LINES = 100_000
# Words in one sentence given to a dependency parser or its training.
MAX_SENTENCE_WORDS = 2_000
# Letters of a form or lemma among which training seeks their stem; past it, only at their start.
MAX_EDITED_LETTERS = 200
# Entries in the lexicon that a user gives to a parser.
MAX_LEXICON_ENTRIES = 1_000_000
# Characters in a form or a lemma of that lexicon.
MAX_LEXICON_FIELD = 1_000
# Changes made to one sentence so that it keeps UD's rules. Each looks at the whole sentence.
MAX_REPAIRS = 30
# Bytes in a model archive once unpacked.
MAX_MODEL_BYTES = 2_000_000_000
# Bytes in one JSON member of a model archive, which grows many times over when it is read.
MAX_MODEL_JSON_BYTES = 100_000_000
# Words given to the O(n⁵) decoder `lexicalized_cky`, which takes seconds at this length.
MAX_LEXICALIZED_CKY_WORDS = 200
# Characters of one paragraph tokenized at once. A longer one is cut at sure sentence breaks.
MAX_PASSAGE_LENGTH = 50_000
# Characters of extra spaces and markup in a sentence that `paths` writes out as spaces.
MAX_SENTENCE_SPACING = 10_000
# Gold words times system words in one run of overlapping multiword tokens, when scoring.
MAX_ALIGNMENT_PAIRS = 4_000_000
# Samples in a paired bootstrap test.
MAX_BOOTSTRAP_SAMPLES = 1_000_000
# Levels of brackets in one constituency tree in a file.
MAX_TREE_DEPTH = 100_000
# Phrases, tagged words and bare words in one constituency tree in a file.
MAX_TREE_NODES = 1_000_000
# Words that a latent grammar parses at once; a longer sentence is parsed in pieces.
MAX_LATENT_WORDS = 200
# Split-merge cycles of a latent grammar. Each one makes its rules up to eight times as large.
MAX_LATENT_CYCLES = 6
# Latent grammars in one product.
MAX_LATENT_PRODUCT = 32
# Characters in one entity term, which bounds the work of matching at each place in a text.
MAX_TERM_LENGTH = 1_000
# Symbols in all the rules of one grammar, left sides included.
MAX_GRAMMAR_SYMBOLS = 3_000_000
# Words in one sentence given to a grammar.
MAX_GRAMMAR_WORDS = 500
# Entries (spans times symbols of the binarised grammar) in one CKY chart, at eight bytes each.
MAX_CHART_ENTRIES = 100_000_000
# Steps of Earley's algorithm, or of a sum over a parse forest, for one sentence.
MAX_CHART_STEPS = 10_000_000
# Steps spent on solving one system of unary or empty rules.
MAX_CYCLE_STEPS = 5_000_000
# Steps of shift-reduce or recursive descent for one sentence.
MAX_SEARCH_STEPS = 1_000_000
# Words in a sentence whose mst or eisner search is traced, which runs in plain Python.
MAX_TRACED_WORDS = 150
# Entries in the trace of one CKY chart.
MAX_TRACED_ENTRIES = 100_000
# Words in a sentence on a page of steps, which shows a score for each pair of them.
MAX_STEPPED_WORDS = 60
# Entries of a CKY chart on a page of steps, each of which is a step.
MAX_STEPPED_ENTRIES = 5_000
# Digits in a number of parses.
MAX_COUNT_DIGITS = 4_000
# Parser actions, or values of tags and features, that a linear model tells apart.
MAX_LINEAR_CLASSES = 32_767
# Edges in a path given to a path kernel, whose product over the positions would overflow.
MAX_KERNEL_PATH_EDGES = 300
# Parses listed for one sentence by `grammar parse`, whose output for a sentence is held in memory.
MAX_LISTED_PARSES = 100_000
# Words that a plain, markov or lexicalized grammar parses at once; more are parsed in pieces.
MAX_TREEBANK_WORDS = 150
# Weights in one classifier of a stored linear model: ten times what training keeps.
MAX_LINEAR_WEIGHTS = 20_000_000
# Trees in a k-best list for one sentence, all of which are held in memory.
MAX_BEST_TREES = 100_000
# Trees that a stored reranker may ask for, for each sentence.
MAX_RERANKED_PARSES = 1_000
# Characters in one .fcfg, .tsg, .tag or .lex file.
MAX_FORMALISM_CHARACTERS = 5_000_000
# Levels of brackets in such a file, and in a feature structure that parsing builds.
MAX_FORMALISM_DEPTH = 100
# Inferences tried for one sentence by a feature grammar, a TAG or a CCG.
MAX_DEDUCTION_STEPS = 3_000_000
# Feature values built for one sentence, which stops rules that make ever new categories.
MAX_FEATURE_VALUES = 1_000_000
# Values in one category with its rule, which can double at each step.
MAX_CATEGORY_VALUES = 20_000
# Slashes in one CCG category, which a variable can double at each step.
MAX_CATEGORY_SLASHES = 100
# Steps spent on reducing one lambda term.
MAX_REDUCTION_STEPS = 200_000
# Levels of one reduced lambda term.
MAX_TERM_DEPTH = 250
# Words that a neural span parser parses at once, or learns from; more are parsed in pieces.
MAX_SPAN_WORDS = 1_000
# Different combinations of keys that `search --count-by` counts, all of which are held in memory.
MAX_COUNTED_ROWS = 10_000_000
# Sentences whose trees `diff --to html` draws.
MAX_DRAWN_DIFFERENCES = 1_000
# Nodes in a search pattern.
MAX_PATTERN_NODES = 200
# Levels of brackets in a search pattern, which is read and matched by recursion.
MAX_PATTERN_DEPTH = 30
# Steps of matching one pattern in one sentence: words tried, and partial matches kept.
MAX_PATTERN_STEPS = 5_000_000
# Seconds that a pattern's regular expression may spend on one value.
MAX_REGEX_SECONDS = 2
# The product of the least counts, as in a{3}, of one regular expression, which are written out.
MAX_REGEX_REPEATS = 100_000
# Phrases in one sentence's meaning, where each conjunct repeats the phrases in its scope.
MAX_MEANING_PHRASES = 5_000
# Phrases that stand one in the scope of another in a meaning, which is built by recursion.
MAX_MEANING_DEPTH = 80
# Characters in one given entity. Sentences are joined to keep an entity whole.
MAX_ENTITY_LENGTH = 1_000
# Entities in one sentence that are paired with each other.
MAX_PAIRED_ENTITIES = 200
# Sentences of one quotation. After so many, its closing mark is taken to be missing.
MAX_QUOTED_SENTENCES = 20
# Words in a name that a shorter one may join in a graph. It is indexed by each of its two ends.
MAX_JOINED_NAME_WORDS = 8
