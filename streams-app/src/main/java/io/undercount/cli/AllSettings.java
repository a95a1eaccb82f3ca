package io.undercount.cli;

import io.undercount.analysis.Analysis;
import io.undercount.api.Listening;
import io.undercount.api.access.Access;
import io.undercount.api.internal.Readiness;
import io.undercount.api.internal.loads.Loads;
import io.undercount.bulletin.internal.Edition;
import io.undercount.cli.internal.Logs;
import io.undercount.cli.internal.ServiceSettings;
import io.undercount.cli.internal.client.Connection;
import io.undercount.geography.internal.Geography;
import io.undercount.output.internal.Hubverse;
import io.undercount.output.internal.SmallCounts;
import io.undercount.relay.Relays;
import io.undercount.relay.internal.BulletinMail;
import io.undercount.settings.Setting;
import io.undercount.topology.Cluster;
import io.undercount.topology.internal.InstanceRole;
import java.util.List;
import java.util.stream.Stream;

/** Every setting there is. */
public final class AllSettings {
    public static final List<Setting<?>> LIST = Stream.of(
                    Analysis.SETTINGS,
                    List.<Setting<?>>of(
                            ServiceSettings.DATA_DIR,
                            ServiceSettings.KAFKA_PORT,
                            InstanceRole.SETTING,
                            Readiness.MOST_LAG,
                            Readiness.MOST_STALL,
                            Loads.EXPIRY,
                            Connection.SERVER,
                            Connection.TOKEN,
                            Connection.TRUST,
                            Logs.FORMAT,
                            Logs.LEVEL,
                            SmallCounts.HIDE_BELOW,
                            Edition.LANGUAGE,
                            BulletinMail.SETTING),
                    Geography.SETTINGS,
                    Hubverse.settings(),
                    Listening.settings(),
                    Access.settings(),
                    Cluster.SETTINGS,
                    Relays.SETTINGS)
            .flatMap(List::stream)
            .toList();

    private AllSettings() {}
}
