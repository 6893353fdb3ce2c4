"""The words of planners' tables. Only data.

They are English, German, French, Spanish and Chinese, and then Portuguese, Italian, Polish, Dutch,
Turkish and Japanese. Entries are separated by spaces. They are compared by `spelling.squeeze`,
which drops case, accents, spaces and punctuation, so ``workcenter`` also stands for
``Work Center``.
"""
