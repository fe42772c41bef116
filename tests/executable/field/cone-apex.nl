g3 1 1 0	# problem model
 3 1 1 0 0	# vars, constraints, objectives, ranges, eqns
 1 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 2 3 2	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 3 3	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o39
o0
o5
v0
n2
o5
v1
n2
O0 0
o54
3
o5
v2
n2
o5
v0
n2
o5
v1
n2
x3
0 0
1 0
2 0
r
1 0
b
3
3
3
k2
1
2
J0 3
0 0
1 0
2 -1
G0 3
0 0
1 0
2 1
