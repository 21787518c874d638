// A second case, as dashed outlines and in a table beside the first.

function showComparison() {
  const select = byId("compare");
  const comparable = allCases.filter((item) => item.kind !== "risk");
  const option = (item) => html("option", { value: comparable.indexOf(item) }, caseTitle(item));
  refill(select, html("option", { value: -1 }, "Nothing"), comparable.map(option));
  byId("comparing").hidden = comparable.length < 2;
  select.addEventListener("change", () => {
    change({ compared: comparable[select.value] ?? null });
    byId("comparing").scrollIntoView({ block: "nearest" });
  });
  onChange(() => refill(byId("comparison"), state.compared && comparison(drawnViews())));
}

function comparison(views) {
  const second = views.pop();
  const isAlike = ({ item }) => item.hazard === second.item.hazard && item.unit === second.item.unit;
  const alike = views.filter(isAlike);
  const first = alike.find(({ item }) => item !== second.item) ?? alike[0];
  const sides = first ? [first, second] : [second];
  const letter = (view) => (view === second ? "B" : "A");
  const key = (view) => {
    const style = zoneStyle(view, view.zones.at(-1) ?? view.item.levels.at(-1));
    const wind = view.isTurned ? `, wind from ${compassPoint(state.windFrom)}` : "";
    return html(
      "p",
      { class: "key" },
      swatch(style),
      html("strong", {}, letter(view)),
      caseTitle(view.item) + wind,
    );
  };
  const { notices, shielding } = second.item;
  return [
    sides.map(key),
    comparisonTable(sides, sides.map(letter)),
    shielding && html("p", { class: "hint" }, `B: ${shielding}`),
    notices.length > 0 &&
      html(
        "ul",
        { class: "notices" },
        notices.map((notice) => html("li", {}, `B: ${notice}`)),
      ),
  ];
}

function comparisonTable(sides, letters) {
  const bySide = sides.map(namedZones);
  const names = [...new Set(bySide.flatMap((zones) => [...zones.keys()]))];
  const hasPeople = sides.some(({ item }) => item.zones.some((zone) => zone.people !== null));
  const columns = [
    ["reach", "Reach", distanceText],
    ...(hasPeople ? [["people", "People", peopleText]] : []),
  ];
  const cell = (zone, key, text) => {
    if (zone === null) return key === "reach" ? "not reached" : "0";
    return zone?.[key] === undefined ? "–" : text(zone[key]);
  };
  const cells = (name) =>
    columns.map(([key, , text]) => bySide.map((zones) => html("td", {}, cell(zones.get(name), key, text))));
  const headings = columns.map(([, name]) =>
    letters.map((each) => html("th", { scope: "col" }, `${name} ${each}`)),
  );
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, html("td", {}), headings)),
    html(
      "tbody",
      {},
      names.map((name) => html("tr", {}, html("th", { scope: "row" }, name), cells(name))),
    ),
  );
}

/** Null for a level that is never reached. */
function namedZones({ item, zones }) {
  const levelName = (rank) => valueText(item, item.levels[rank].value);
  if (item.kind === "probability") {
    return new Map(zones.map((zone) => [`${zoneName(item, zone)} of ${levelName(zone.rank)}`, zone]));
  }
  return new Map(
    item.levels.map((_, rank) => [levelName(rank), zones.find((zone) => zone.rank === rank) ?? null]),
  );
}
