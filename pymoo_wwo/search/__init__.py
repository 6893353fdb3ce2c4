"""The search of `MODWWOPlus`.

- `controller` decides what each wave does next. There is one, for every kind of shop.
- `strategies` holds the parameters that it follows on each kind.
- `kernels` makes the moves, in compiled code: for plain shops, for plants, and for start times.
- `interface` is all that the controller knows of the kernels, and `assembly` puts them together.
"""
