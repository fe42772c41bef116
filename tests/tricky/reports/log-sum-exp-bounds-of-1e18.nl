g3 1 1 0	# problem model
 4 2 1 2 0	# vars, constraints, objectives, ranges, eqns
 1 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 4 0 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 7 1	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o54
3
o44
o54
3
v0
o16
v3
n1
o44
o54
3
v1
o16
v3
n2
o44
o54
3
v2
o16
v3
n3
C1
n0
O0 0
n0
r
0 -1e+18 1
0 -6 1e+18
b
0 -1e+18 1e+18
0 -1e+18 1e+18
0 -1e+18 1e+18
0 -1e+18 1e+18
k3
2
4
6
J0 4
0 0
1 0
2 0
3 0
J1 3
0 1
1 1
2 1
G0 1
3 1
