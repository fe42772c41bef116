g3 1 1 0	# problem model
 3 3 0 0 3	# vars, constraints, objectives, ranges, eqns
 1 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 2 0 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 6 0	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o16
o3
n4
o0
o5
v0
n2
o5
v1
n2
C1
n0
C2
n0
x3
0 0
1 0
2 0
r
4 0
4 0.23529411764705882
4 0
b
3
3
3
k2
3
5
J0 3
0 0
1 0
2 1
J1 1
0 1
J2 2
0 1
1 -1
