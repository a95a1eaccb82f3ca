package io.undercount.connectors.source;

import io.undercount.connectors.internal.plan.KeptPlan;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;

/** Where a source's records go, and where it remembers what it has sent. Its memory is pages of text, by name. */
public interface Outlet {
    /** The pages that were last stored; a page that is not known is left out. */
    Map<String, String> recall(Set<String> pages);

    /** The same from the memories that the source had before it started anew. */
    default Map<String, String> recallEarlier(Set<String> pages) {
        return Map.of();
    }

    /** Whether a report's series has been erased since a time, in which case a source that starts anew does not send it again. */
    default boolean isErasedSince(Report report, Instant time) {
        return false;
    }

    /** Sends a record. The page must be stored once Kafka has this record and the earlier ones of its page, and not before. */
    void send(Topic<?> topic, String key, SpecificRecord value, String page, String content);

    /** Runs the sending of one document's records, for an outlet that keeps them together or passes some documents over. */
    default void sendAll(String source, String sha256, Runnable sending) {
        sending.run();
    }

    /** The plans that senders have confirmed, for an outlet that knows any. The class is internal, and may change. */
    default List<KeptPlan> keptPlans() {
        return List.of();
    }

    /** Takes what the reader has said of the document that is being sent. */
    default void note(List<String> notes) {}
}
