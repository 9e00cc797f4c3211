"""Open triples: rules find a subject and a predicate, and each is then grown into its phrase."""
