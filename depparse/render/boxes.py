"""Box-drawing characters, chosen by the directions in which lines leave a cell."""

UP, DOWN, LEFT, RIGHT = 1, 2, 4, 8

#: Indexed by a sum of directions.
JOINTS = " │││─╯╮┤─╰╭├─┴┬┼"
