% In FOF, different numerals are different things. TFF over $i and $o may stand beside it.
% wscan: eliminate on_floor.
% wscan: expect upstairs(office).
tff(upstairs_type, type, upstairs: $i > $o).
fof(office, axiom, on_floor(office, 1) & ~ on_floor(office, 0)).
fof(stairs, axiom, ! [X] : (on_floor(X, 1) => upstairs(X))).
