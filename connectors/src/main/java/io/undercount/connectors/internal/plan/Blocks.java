package io.undercount.connectors.internal.plan;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.BlockTable;
import io.undercount.connectors.internal.profile.Profile;
import io.undercount.schemas.Feed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Asks which block of a stacked table is to be read, since each counts the same people again. */
final class Blocks {
    private static final String KEEP = "keep." + BlockTable.BLOCK;

    private Blocks() {}

    static void check(Profile profile, BlockTable table, Feed feed, ReadOptions given) {
        if (given.get(KEEP).isPresent()) {
            return;
        }
        List<Map<String, String>> choices = new ArrayList<>();
        table.blocks().forEach((heading, labels) -> {
            if (labels.size() == 1) {
                choices.add(Map.of(KEEP, heading, "ignore", BlockTable.LABEL, "value.region", Remark.NAME));
            } else if (labels.stream().noneMatch(label -> Labels.isAges(label) || Labels.isSex(label))) {
                choices.add(0, Map.of(KEEP, heading, "column.region", BlockTable.LABEL, "value.parent", Remark.NAME));
            } else if (feed == Feed.SARI && labels.stream().anyMatch(Labels::isAges)) {
                choices.add(Map.of(KEEP, heading, "column.age_group", BlockTable.LABEL, "value.region", Remark.NAME));
            } else {
                choices.add(Map.of(KEEP, heading, "sum", BlockTable.LABEL, "value.region", Remark.NAME));
            }
        });
        String blocks = table.blocks().entrySet().stream()
                .map(block -> Text.quoted(block.getKey()) + " has "
                        + Text.quoted(block.getValue().get(0))
                        + (block.getValue().size() > 1 ? " and others" : ""))
                .collect(Collectors.joining(", "));
        throw new Question(
                profile.file(),
                profile.file(),
                List.of(new Remark(
                        "its rows stand in blocks, of which only one can be read (" + blocks + ")",
                        "choose it with --keep block=HEADING",
                        choices)),
                "");
    }
}
