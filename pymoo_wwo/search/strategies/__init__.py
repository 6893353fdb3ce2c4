"""What differs between kinds of shop: `parameters` explains the numbers, the others set them."""
