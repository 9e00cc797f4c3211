# The copy language: any string of a's and b's, written twice.
empty:   (S ε)
copy-a:  (S@NA a (S S* a))
copy-b:  (S@NA b (S S* b))
