g3 1 1 0	# problem model
 3 0 1 0 0	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 3 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 0 3	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
O0 0
o54
6
o5
o54
3
v2
o2
n2.941176470588235
o39
o0
o5
o0
o16
v0
n1.6209069176044193
n2
o5
o0
o16
v1
n2.5244129544236893
n2
n-1700000012.2226307
n2
o5
o54
3
v2
o2
n2.941176470588235
o39
o0
o5
o0
o16
v0
n-1.2484405096414273
n2
o5
o0
o16
v1
n2.727892280477045
n2
n-1700000013.5261672
n2
o5
o54
3
v2
o2
n2.941176470588235
o39
o0
o5
o0
o16
v0
n-2.9699774898013365
n2
o5
o0
o16
v1
n0.4233600241796016
n2
n-1700000012.8865411
n2
o5
o54
3
v2
o2
n2.941176470588235
o39
o0
o5
o0
o16
v0
n-1.960930862590836
n2
o5
o0
o16
v1
n-2.2704074859237844
n2
n-1700000010.5229242
n2
o5
o54
3
v2
o2
n2.941176470588235
o39
o0
o5
o0
o16
v0
n0.8509865563896788
n2
o5
o0
o16
v1
n-2.8767728239894153
n2
n-1700000008.1815395
n2
o5
o54
3
v2
o2
n2.941176470588235
o39
o0
o5
o0
o16
v0
n2.880510859951098
n2
o5
o0
o16
v1
n-0.8382464945967776
n2
n-1700000008.903603
n2
x3
0 0
1 0
2 1700000000
b
0 -2 2
0 -2 2
3
k2
0
0
G0 3
0 0
1 0
2 0
