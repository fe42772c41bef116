g3 1 1 0	# problem model
 3 3 1 0 1	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 2 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 5 2	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
n0
C1
n0
C2
n0
O0 0
o0
o39
v0
o5
v1
n2
r
2 0
1 0
4 1
b
3
3
4 0
k2
3
4
J0 1
0 1
J1 2
0 1
2 -10
J2 2
0 1
1 1
G0 2
0 0
1 0
