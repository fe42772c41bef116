g3 1 1 0	# problem model
 3 1 1 0 1	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 3 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 3 3	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
n0
O0 0
o35
o21
o28
v0
o2
n2
v1
o28
v0
o2
n3
v2
v0
o35
o28
o2
n2
v1
o2
n3
v2
o2
n2
v1
o2
n3
v2
x3
0 2
1 2
2 2
r
4 6
b
2 0
2 0
2 0
k2
1
2
J0 3
0 1
1 1
2 1
G0 3
0 0
1 0
2 0
