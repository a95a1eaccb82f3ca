package io.undercount.bulletin.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.geography.internal.Geography;
import io.undercount.output.internal.Provenance;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Settings;
import io.undercount.situation.internal.Briefing;
import io.undercount.situation.internal.Briefings;
import io.undercount.situation.internal.EarlierReports;
import io.undercount.situation.internal.RegionStatus;
import io.undercount.situation.internal.Selection;
import io.undercount.situation.internal.Situation;
import io.undercount.situation.internal.Snapshot;
import io.undercount.situation.internal.Statuses;
import io.undercount.situation.internal.Wording;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes bulletins. Files and the service give their briefings in the same way, and so give the same page. */
public final class Bulletins {
    private final Analysis analysis;
    private final Geography geography;
    private final Settings settings;

    public Bulletins(Analysis analysis, Geography geography, Settings settings) {
        this.analysis = analysis;
        this.geography = geography;
        this.settings = settings;
    }

    /** From reports, one at a time, since each analyses all regions. */
    public synchronized String html(Reports reports, Edition edition, @Nullable LocalDate asOf) {
        LocalDate today = requireNonNullElse(asOf, LocalDate.now(ZoneOffset.UTC));
        Reports wanted = edition.week() == null ? reports : EarlierReports.upTo(reports, edition.week());
        Snapshot results = new Snapshot(analysis, wanted, today);
        Briefings briefings = new Briefings(settings, geography, new Statuses(results, region -> 0));
        Briefings.Survey survey = briefings.survey(edition.request());
        EpiWeek week = Optional.ofNullable(edition.week())
                .filter(survey.situation()::endsIn)
                .or(survey.situation()::reportedWeek)
                .orElseThrow(() -> noCounts(edition, survey));
        if (edition.week() != null && !edition.week().equals(week)) {
            throw new BadSettingException(
                    "no region has a count for " + edition.week() + "; the latest week before it is " + week);
        }
        Briefing briefing = briefings.of(
                survey,
                week,
                results.all(Catalogue.ALERTS, ""),
                frame -> Optional.of(EarlierReports.alertsBefore(analysis, wanted, frame, today)));
        return html(briefing, edition, today, Provenance.of(analysis, reports));
    }

    public static BadSettingException noCounts(Edition edition, Briefings.Survey survey) {
        Selection chosen = survey.selection();
        Situation situation = survey.situation();
        return new BadSettingException("there are no counts for a bulletin"
                + (edition.week() == null ? "" : " up to " + edition.week())
                + lacking("measure", chosen.measure().name(), situation.choices(RegionStatus.Choices::measures))
                        .or(() -> lacking(
                                "age group", chosen.ageGroup(), situation.choices(RegionStatus.Choices::ageGroups)))
                        .or(() -> lacking(
                                "pathogen", chosen.pathogen(), situation.choices(RegionStatus.Choices::pathogens)))
                        .orElse(""));
    }

    private static Optional<String> lacking(String what, String chosen, Set<String> reported) {
        return chosen.isEmpty() || reported.contains(chosen)
                ? Optional.empty()
                : Optional.of("; no report has the %s '%s'".formatted(what, chosen)
                        + (reported.isEmpty() ? "" : ", only " + String.join(", ", reported)));
    }

    public String html(Briefing briefing, Edition edition, LocalDate today, Provenance provenance) {
        return page(briefing, edition).html(edition.language(), today, provenance);
    }

    public String title(Briefing briefing, Edition edition) {
        return page(briefing, edition).title();
    }

    private BulletinPage page(Briefing briefing, Edition edition) {
        return new BulletinPage(
                briefing,
                new Wording(
                        edition.language(),
                        edition.small(),
                        briefing.situation().gazetteer(),
                        settings));
    }
}
