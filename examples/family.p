% A TPTP file stays valid for provers, since wscan's statements stand in comments.
% wscan: eliminate parent.

fof(mothers, axiom, ! [X, Y] : (mother(X, Y) => parent(X, Y))).
fof(fathers, axiom, ! [X, Y] : (father(X, Y) => parent(X, Y))).
cnf(parents_are_older, axiom, ~ parent(X, Y) | older(X, Y)).

% wscan: expect mother(u, v) | father(u, v) -> older(u, v).
