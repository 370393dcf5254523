* x1 is 'north crew'
NAME table
ROWS
 N cost
 G r1
 G r2
COLUMNS
 x1 cost 2
 x1 r1 1
 south cost 3
 south r2 1
 both cost 6
 both r1 1
 both r2 1
RHS
 RHS r1 1
 RHS r2 1
BOUNDS
 BV BND x1
 BV BND south
 BV BND both
ENDATA
