# Coordination, extraction and an adverb that needs crossed composition. NLTK reads this file too.
:- S, NP, N

IV :: S\NP
TV :: IV/NP

Kim    => NP {kim}
Sandy  => NP {sandy}
the    => NP/N {\P.iota x.P(x)}
fish   => N {fish}
pan    => N {pan}
cooks  => TV {\y x.cook(x,y)}
eats   => TV {\y x.eat(x,y)}
sleeps => IV {\x.sleep(x)}
slowly => IV\IV {\P x.slowly(P(x))}
that   => (N\N)/(S/NP) {\Q P x.(P(x) & Q(x))}
in     => (N\N)/NP {\y P x.(P(x) & in(x,y))}
in     => (IV\IV)/NP {\y P x.at(P(x),y)}

# This "and" joins transitive verbs. With var\.,var/.,var it would join any two of a kind.
and    => (TV\.,TV)/.,TV {\Q P y x.(P(y,x) & Q(y,x))}
