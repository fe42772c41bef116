g3 1 1 0	# problem model
 10 0 1 0 0	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 10 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 0 10	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
O0 0
o54
10
o5
o12
2
n0
v0
n2
o2
n1.9952623149688795
o5
o12
2
n0
v1
n2
o2
n3.9810717055349722
o5
o12
2
n0
v2
n2
o2
n7.943282347242816
o5
o12
2
n0
v3
n2
o2
n15.848931924611133
o5
o12
2
n0
v4
n2
o2
n31.622776601683793
o5
o12
2
n0
v5
n2
o2
n63.09573444801933
o5
o12
2
n0
v6
n2
o2
n125.89254117941675
o5
o12
2
n0
v7
n2
o2
n251.18864315095797
o5
o12
2
n0
v8
n2
o2
n501.18723362727246
o5
o12
2
n0
v9
n2
x10
0 3
1 3
2 3
3 3
4 3
5 3
6 3
7 3
8 3
9 3
b
3
3
3
3
3
3
3
3
3
3
k9
0
0
0
0
0
0
0
0
0
G0 10
0 -1
1 -1
2 -1
3 -1
4 -1
5 -1
6 -1
7 -1
8 -1
9 -1
