g3 1 1 0	# problem model
 3 2 1 0 0	# vars, constraints, objectives, ranges, eqns
 1 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 3 0 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 5 1	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o54
3
o5
n10
v0
o5
n10
v1
o16
o5
n10
v2
C1
n0
O0 0
n0
x3
0 -6.5
1 -6.5
2 -10
r
1 0
2 -14
b
0 -9 -6
0 -9 -6
0 -20 0
k2
2
4
J0 3
0 0
1 0
2 0
J1 2
0 1
1 1
G0 1
2 1
