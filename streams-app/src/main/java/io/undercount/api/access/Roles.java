package io.undercount.api.access;

/** What a caller may do. */
public final class Roles {
    public static final String READ = "read";
    public static final String FEED = "feed";

    /** Follows from {@link #FEED} if the caller is held to no regions. */
    public static final String FEED_ANYWHERE = "feed-anywhere";

    private Roles() {}
}
