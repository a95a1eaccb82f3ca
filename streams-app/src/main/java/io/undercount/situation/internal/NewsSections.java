package io.undercount.situation.internal;

import io.undercount.avro.Alert;
import io.undercount.avro.Severity;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words which regions need a call, and what has changed since last week. */
record NewsSections(Briefing briefing, Wording words, List<Standing> parts) {
    private boolean isShown(Standing region) {
        return !region.curve().isEmpty()
                && !words.small().hides(region.curve().latest().count());
    }

    Level levelOf(Standing region) {
        return isShown(region) ? region.level() : Level.UNKNOWN;
    }

    private Stream<Section.Block> byRule(String key, List<Alert> alerts) {
        return alerts.stream()
                .collect(Collectors.groupingBy(
                        Alert::getRule,
                        TreeMap::new,
                        Collectors.mapping(
                                alert -> words.link(alert, briefing.selection().measure()), Collectors.toList())))
                .entrySet()
                .stream()
                .flatMap(rule -> words.named(key, rule.getValue(), words.lowered(words.rule(rule.getKey()))));
    }

    Stream<Section.Block> calls() {
        String scale = briefing.ofPathogen() ? "share" : "range";
        Set<List<Object>> called = new HashSet<>();
        List<Alert> urgent = briefing.alerts().stream()
                .filter(alert -> briefing.order().isCurrent(alert)
                        && alert.getSeverity() != Severity.INFO
                        && !AlertOrder.isAboutData(alert)
                        && !AlertOrder.isOfSeason(alert))
                .toList();
        return Stream.of(
                        urgent.isEmpty()
                                ? Stream.of(Section.Block.line(words.say("calls.none")))
                                : byRule(
                                        "calls",
                                        urgent.stream()
                                                .filter(alert ->
                                                        called.add(List.of(alert.getRegion(), alert.getRule())))
                                                .toList()),
                        words.named(
                                "high." + scale,
                                words.links(parts, region -> levelOf(region).isHigh())),
                        words.named(
                                "high.later",
                                words.links(
                                        parts,
                                        region -> region.isAhead()
                                                && !levelOf(region).isHigh()
                                                && region.status()
                                                        .curve()
                                                        .level()
                                                        .isHigh()
                                                && !words.small()
                                                        .hides(region.status()
                                                                .curve()
                                                                .latest()
                                                                .count()))),
                        words.named(
                                "rising",
                                words.links(
                                        parts,
                                        region -> isShown(region)
                                                && region.curve().trend() == Trend.RISING
                                                && !region.curve().latest().isBelowRange())),
                        likelyLate(),
                        words.named(
                                "unjudged",
                                words.links(
                                        briefing.regions(),
                                        region -> !briefing.ofPathogen()
                                                && region.status().weekly()
                                                && !region.isBehind()
                                                && !region.curve()
                                                        .latest()
                                                        .expected()
                                                        .isKnown())))
                .flatMap(blocks -> blocks);
    }

    /** Each series is judged by its own look, but where most are incomplete, the rest are seldom whole. */
    private Stream<Section.Block> likelyLate() {
        List<Standing> current = parts.stream().filter(Standing::isCurrent).toList();
        boolean mostAre = 2
                        * current.stream()
                                .filter(region -> region.curve().latest().isLowerBound())
                                .count()
                > current.size();
        return words.named(
                "likely.late",
                words.links(
                        current,
                        region -> mostAre
                                && !region.curve().latest().isLowerBound()
                                && !region.curve().latest().nowcast().isKnown()));
    }

    Stream<Section.Block> changes() {
        String scale = briefing.ofPathogen() ? "share" : "range";
        AlertChanges changes = briefing.changes();
        List<Standing> current = briefing.regions().stream()
                .filter(region -> region.isCurrent() && isShown(region))
                .toList();
        List<Section.Block> lines = Stream.of(
                        changes == null
                                ? Stream.of(Section.Block.line(words.say("changes.unknown")))
                                : changes.alerts().entrySet().stream()
                                        .flatMap(change -> byRule("change." + change.getKey(), change.getValue())),
                        words.named(
                                "went.high." + scale,
                                words.links(current, region -> region.curve().hasBecomeHigh())),
                        words.named(
                                "went.usual." + scale,
                                words.links(
                                        current,
                                        region -> region.level() == Level.USUAL
                                                && region.curve().levelBefore().isHigh())))
                .flatMap(blocks -> blocks)
                .toList();
        return lines.isEmpty() ? Stream.of(Section.Block.line(words.say("unchanged"))) : lines.stream();
    }
}
