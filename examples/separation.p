% THF states an elimination problem by itself: some safe set holds the start, and neither of two exits.
% wscan: expect safe(start) & start != north & start != south & north != south.
thf(start_type, type, start: $i).
thf(north_type, type, north: $i).
thf(south_type, type, south: $i).
thf(safe_type, type, safe: $i > $o).
thf(fence, axiom,
    ? [Inside: $i > $o] :
      ( $distinct(north, south) & (Inside @ start) & ~ (Inside @ north) & ~ (Inside @ south)
      & ! [X: $i] : ((Inside @ X) => (safe @ X)) )).
