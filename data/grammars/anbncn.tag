# As many a's as b's as c's, in that order. No context-free grammar has this language.
empty:  (S ε)
more:   (S@NA a (S b S* c))
