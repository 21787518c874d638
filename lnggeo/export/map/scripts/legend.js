// A card for each model of the chosen scenario and weather: its switch, its levels and what they hold.

const TOO_SLOW = "This model is slow, so the map has only the study's wind. For another, add it to the study.";
const PAST_EDGE =
  "In this wind a zone runs past the edge of the site data. Land and people there are not counted.";

function showLegend() {
  let cards = [];
  onChange((changes) => {
    if (changes.scenario) {
      cards = offeredCases().map(legendCard);
      refill(
        byId("legend"),
        cards.map((card) => card.element),
      );
    }
    // While time plays nothing here changes, and redrawing would undo the reader's selection of text.
    if (Object.keys(changes).join() !== "time") cards.forEach((card) => card.update());
  });
}

function legendCard(item) {
  const toggle = html("input", {
    type: "checkbox",
    checked: state.shown.has(item),
    change: () => toggleCase(item),
  });
  const heading = html(
    "label",
    {},
    toggle,
    html("strong", {}, item.title),
    html("span", { class: "model" }, item.model),
  );
  const levelPicker = item.kind === "probability" && html("select", { change: () => pickLevel() });
  const levelLine =
    levelPicker && html("label", { class: "level-picker" }, "Chance of reaching ", levelPicker);
  const pickLevel = () => change({ ranks: state.ranks.set(item, levelPicker.selectedIndex) });
  const body = html("div", {});
  if (levelPicker)
    refill(
      levelPicker,
      item.levels.map((_, rank) => html("option", { selected: rank === chosenRank(item) })),
    );
  return {
    element: html("article", { class: "case" }, heading, levelLine, body),
    update() {
      const isShown = state.shown.has(item);
      refill(body, isShown && legendBody(caseInWind(item, state.windFrom)));
      if (!levelPicker) return;
      levelLine.hidden = !isShown;
      item.levels.forEach((level, rank) => (levelPicker.options[rank].text = valueText(item, level.value)));
    },
  };
}

function toggleCase(item) {
  const shown = new Set(state.shown);
  if (!shown.delete(item)) shown.add(item);
  const canKeepWind = state.windFrom === null || hasWindDirection([...shown], state.windFrom);
  change({ shown, time: null, windFrom: canKeepWind ? state.windFrom : null });
}

function legendBody(view) {
  const { item } = view;
  const notices = [...view.notices, ...(view.isPastEdge ? [PAST_EDGE] : [])];
  const remarks = [
    kindRemark(item),
    item.height > 0 && `Zones are drawn ${distanceText(item.height)} above the ground.`,
    item.isBound && "A bound on the model's uncertainty.",
    item.shielding,
    item.isTooSlow && TOO_SLOW,
    view.isUncounted && content.site.coast && "Land and people are counted at the dial's marks.",
  ].filter(Boolean);
  return [
    item.kind === "probability" && html("p", { class: "meaning" }, item.levels[chosenRank(item)].meaning),
    legendTable(view),
    remarks.length > 0 && html("p", { class: "hint" }, remarks.join(" ")),
    notices.length > 0 &&
      html(
        "ul",
        { class: "notices" },
        notices.map((notice) => html("li", {}, notice)),
      ),
    item.assumptions?.length > 0 &&
      html(
        "details",
        { class: "assumptions" },
        html("summary", {}, `Assumptions (${item.assumptions.length})`),
        html(
          "ul",
          {},
          item.assumptions.map((assumption) => html("li", {}, assumption)),
        ),
      ),
  ];
}

function kindRemark({ kind, scenario, wind }) {
  if (kind === "risk")
    return "The yearly chance that a person who stays outdoors there dies of any of the spills.";
  if (kind === "probability") return "At least this chance, if the spill happens, over all weather.";
  const places = !scenario.route.isPoint && "a spill anywhere along the channel";
  const winds = wind.from === null && "any wind direction";
  if (kind !== "envelope" || !(places || winds)) return "";
  return `These zones cover ${[places, winds].filter(Boolean).join(" and ")}. One spill reaches only part of them.`;
}

function legendTable(view) {
  const { item, zones } = view;
  const columns = [
    ["reach", "Reach", distanceText],
    ["land", "Land", areaText],
    ["people", "People", peopleText],
  ].filter(([key]) => item.zones.some((zone) => zone[key] !== null));
  const span = { colspan: columns.length + 1 };
  const group = (style, name, cells, meaning) =>
    html(
      "tbody",
      {},
      html("tr", {}, html("th", { scope: "row" }, style && swatch(style), name), cells),
      meaning && html("tr", {}, html("td", { ...span, class: "meaning" }, meaning)),
    );
  const wide = (text) => html("td", { colspan: columns.length || 1, class: "plain" }, text);
  const zoneGroup = (zone) => {
    const cells = columns.map(([key, , text]) =>
      html("td", { class: key }, zone[key] === undefined ? "–" : text(zone[key])),
    );
    const hasMeaning = !zone.probability && item.kind !== "risk" && !isMeaningGiven(item, zone.rank);
    return group(
      zoneStyle(view, zone),
      zoneName(item, zone),
      cells,
      hasMeaning && item.levels[zone.rank].meaning,
    );
  };
  const ranks = item.kind === "probability" ? [chosenRank(item)] : [...item.levels.keys()];
  const unreached = ranks
    .filter((rank) => !zones.some((zone) => zone.rank === rank))
    .map((rank) => item.levels[rank]);
  return html(
    "table",
    {},
    html(
      "thead",
      {},
      html(
        "tr",
        {},
        html("td", {}),
        columns.map(([key, name]) => html("th", { scope: "col", class: key }, name)),
      ),
    ),
    item.pool && !item.isBound && group(poolStyle(), "Pool", wide(poolText(item))),
    unreached.map((level) =>
      group(
        null,
        valueText(item, level.value),
        wide(level.isRare ? `chance below ${chanceText(item.edges.at(-1))}` : "never reached"),
      ),
    ),
    zones.map(zoneGroup),
  );
}

/** Whether a card above already says it. */
function isMeaningGiven(item, rank) {
  const above = shownCases().slice(0, shownCases().indexOf(item));
  const { meaning } = item.levels[rank];
  return above.some((other) => other.zones.some((zone) => other.levels[zone.rank].meaning === meaning));
}

function poolText({ pool, scenario, kind }) {
  const isOnePool = scenario.route.isPoint && kind !== "probability";
  return isOnePool ? `${areaText(pool.area)} at its largest` : "anywhere it may spread";
}
