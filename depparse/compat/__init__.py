"""All that exists only for older releases. It turns what they stored into today's form.

Nothing here is public. Only `moved`, the table of moved names, is imported before an old file is met.
"""
