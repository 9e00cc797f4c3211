"""All that exists only for older releases. It turns what they stored into today's form.

Nothing here is public. Until an old file is met, only `moved`, the table of names, is imported.
"""
