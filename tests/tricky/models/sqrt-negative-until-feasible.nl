g3 1 1 0	# problem model
 2 2 1 0 0	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 2 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 4 2	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
n0
C1
n0
O0 0
o0
o39
o2
n398600500000000
o54
3
o16
o3
o0
o16
o5
v0
n2
n1
v1
o2
n-2
o39
o2
n3.589723091436183e-21
v1
n4.593477262287552e-07
o39
o2
n398600500000000
o54
3
o16
o3
o0
o16
o5
v0
n2
n1
v1
o2
n-2
o39
o2
n8.727078149094035e-24
v1
n6.176525086986062e-08
x2
0 0.55
1 10000000
r
1 6531000
2 48571000
b
0 0 1
2 0
k1
2
J0 2
0 -6531000
1 1
J1 2
0 48571000
1 1
G0 2
0 0
1 0
