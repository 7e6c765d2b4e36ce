% wscan: eliminate p. set one_sided = true.
fof(one, axiom, ! [X,Y] : (p(X) => ~ q(X,'a b'))).
/* é */
cnf(2, hypothesis, ( p(X)
  | f(X) != "b" ), file('x.p', [1.5])).
fof(goal, conjecture, ? [X] : p(X)).
% wscan: expect q(u, v) |
% wscan: r.
fof(three, axiom, (r <~> $true) & (r <= s)).
fof(four, axiom, [r, ~ s] --> [p(a)]).
fof(five, axiom, $distinct(a, -1, 2/4, 1.5E-3)).
tff(six, type, t: ($i * $i) > $o).
tff(seven, axiom, ! [X: $i, B: $o] : (t(X, a) | B)).
thf(eight, axiom, ? [P: $i > $i > $o] : ((P @ a @ (f @ a)) & (f @ a) != a)).
