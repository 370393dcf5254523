\ x1 is 'north crew'
Minimize
 cost: +2 x1 +3 south +6 both
Subject To
 r1: +1 x1 +1 both >= 1
 r2: +1 south +1 both >= 1
Binaries
 x1 south both
End
