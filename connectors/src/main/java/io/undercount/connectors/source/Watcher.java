package io.undercount.connectors.source;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Rejected;
import io.undercount.connectors.Document;
import io.undercount.connectors.Download;
import io.undercount.connectors.Reading;
import io.undercount.connectors.ReportReader;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.MemoryBudget;
import io.undercount.connectors.internal.plan.Planner;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One source. If its outlet has failed, drop it and make another, which starts from what the outlet has stored. */
public final class Watcher {
    private static final Logger LOG = LoggerFactory.getLogger(Watcher.class);

    private final SourceSpec spec;
    private final Outlet outlet;
    private final Changes changes;
    private final Folder folder;
    /** Each document as it was last read, by its name. */
    private final Map<String, Version> versions = new HashMap<>();

    private @Nullable String etag;
    private String trouble = "";

    private record Version(String digest, @Nullable Instant modified) {}

    public Watcher(SourceSpec spec, Outlet outlet) {
        this.spec = spec;
        this.outlet = outlet;
        changes = new Changes(outlet);
        folder = new Folder(spec);
    }

    /** Looks once, and sends what has changed. Returns false if the folder or the URL could not be reached. */
    public boolean look(Instant now) {
        try {
            if (Download.isUrl(spec.location())) {
                Download.fetch(spec.location(), etag).ifPresent(fetched -> {
                    take(fetched.document(), fetched.modified(), now, () -> true);
                    etag = fetched.etag();
                });
            } else {
                folder.due(now).forEach(file -> {
                    take(Document.of(file.path().toString(), file.path()), file.modified(), now, file::isCurrent);
                    folder.markRead(file);
                });
            }
            trouble = "";
        } catch (UnreadableInputException | MemoryBudget.BusyException e) {
            if (!trouble.equals(e.getMessage())) {
                LOG.warn("The {} will try again: {}", spec, e.getMessage());
            }
            trouble = String.valueOf(e.getMessage());
        }
        return trouble.isEmpty();
    }

    private void take(Document document, @Nullable Instant stamped, Instant now, BooleanSupplier unchanged) {
        try (document;
                Planner planner = new Planner(document, spec.feed());
                Reading reading = ReportReader.read(planner, spec.options(), outlet.keptPlans(), now)) {
            if (unchanged.getAsBoolean()) {
                Instant modified = requireNonNullElse(stamped, now);
                // A time before the document's own data, or still to come, is that of a wrong clock.
                boolean credible = !modified.isAfter(now)
                        && !LocalDate.ofInstant(modified, ZoneOffset.UTC)
                                .isBefore(reading.summary().newest());
                Version version = new Version(document.sha256(), stamped);
                boolean rewritten = isRewritten(versions.getOrDefault(document.name(), version), version);
                outlet.sendAll(document.name(), version.digest(), () -> {
                    outlet.note(reading.summary().notes());
                    int sent = changes.send(reading, credible ? modified : now, rewritten);
                    if (sent > 0) {
                        LOG.info("The {} sent {} changes from {}", spec, sent, document.name());
                    }
                });
                versions.put(document.name(), version);
            }
        } catch (UnreadableInputException e) {
            Rejected refusal = Rejected.newBuilder()
                    .setPlace(document.name())
                    .setReason("nothing was loaded: " + e.getMessage())
                    .build();
            if (unchanged.getAsBoolean() && changes.send(refusal) > 0) {
                LOG.warn("The {} refused {}", spec, e.getMessage());
            }
        }
    }

    /** Someone who saves a file means it. A server may hand out an old copy by mistake, but then with its old time. */
    private boolean isRewritten(Version before, Version now) {
        return !now.digest.equals(before.digest)
                && (!Download.isUrl(spec.location())
                        || (now.modified != null && before.modified != null && now.modified.isAfter(before.modified)));
    }
}
