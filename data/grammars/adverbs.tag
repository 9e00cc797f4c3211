# Arguments are substituted, and modifiers are adjoined.
%start S

likes:   (S NP↓ (VP (V likes) NP↓))
# A bare verb makes no sentence until an auxiliary has adjoined.
like:    (S NP↓ (VP@OA{does} (V like) NP↓))
does:    (VP@NA (Aux does) VP*)
really:  (VP (Adv really) VP*)
thinks:  (S NP↓ (VP (V thinks) S*))

kim:     (NP Kim)
sandy:   (NP Sandy)
cake:    (NP (N cake))
fresh:   (N (Adj fresh) N*)
