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
o0
o39
o54
9
o2
o2
n0.04
o0
v0
n-0.3333333333333333
o0
v0
n-0.3333333333333333
o2
o2
n0.02
o0
v0
n-0.3333333333333333
o0
v1
n-0.3333333333333333
o2
o2
n0.01
o0
v0
n-0.3333333333333333
o0
v2
n-0.3333333333333333
o2
o2
n0.02
o0
v1
n-0.3333333333333333
o0
v0
n-0.3333333333333333
o2
o2
n0.04
o0
v1
n-0.3333333333333333
o0
v1
n-0.3333333333333333
o2
o2
n0.02
o0
v1
n-0.3333333333333333
o0
v2
n-0.3333333333333333
o2
o2
n0.01
o0
v2
n-0.3333333333333333
o0
v0
n-0.3333333333333333
o2
o2
n0.02
o0
v2
n-0.3333333333333333
o0
v1
n-0.3333333333333333
o2
o2
n0.04
o0
v2
n-0.3333333333333333
o0
v2
n-0.3333333333333333
n1.02
x3
0 1
1 0
2 0
r
4 1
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
0 -0.01
1 -0.02
2 -0.03
