g3 1 1 0	# problem model
 6 3 1 0 1	# vars, constraints, objectives, ranges, eqns
 1 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 2 5 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 6 6	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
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
O0 1
o54
3
o16
o5
v2
n2
o16
o5
v3
n2
o43
v4
x6
0 0.5
1 0.2
2 0
3 0
4 1
5 1
r
1 2
2 2
4 4
b
3
3
3
3
2 0.1
2 0
k5
1
2
3
4
5
J0 2
0 0
1 0
J1 2
2 1
3 1
J2 2
4 1
5 -1
G0 6
0 1
1 1
2 0
3 0
4 0
5 -2
