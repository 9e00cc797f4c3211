"""PP attachment: does the phrase in (verb, noun, preposition, noun) modify the verb or the noun?"""
