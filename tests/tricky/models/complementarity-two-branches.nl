g3 1 1 0	# problem model
 2 2 1 0 1	# vars, constraints, objectives, ranges, eqns
 1 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 2 2 2	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 4 2	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o2
v0
v1
C1
n0
O0 0
o0
o5
o0
v0
n-2
n2
o5
o0
v1
n-1
n2
x2
0 0
1 0
r
4 0
1 3
b
0 0 3
0 0 3
k1
2
J0 2
0 0
1 0
J1 2
0 1
1 1
G0 2
0 0
1 0
