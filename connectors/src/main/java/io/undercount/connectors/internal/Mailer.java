package io.undercount.connectors.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends plain mail by SMTP. A password is never sent without TLS. */
public final class Mailer {
    private static final Logger LOG = LoggerFactory.getLogger(Mailer.class);
    private static final String PATIENCE_MILLIS = "20000";
    private static final int MOST_SUBJECT_CHARS = 150;

    private final Session session;
    private final InternetAddress from;
    private final InternetAddress[] to;
    private final @Nullable String login;

    /** Takes the keys from and to out of {@code given}. */
    public Mailer(String address, Map<String, String> given) {
        URI url = parse(address);
        login = url.getUserInfo();
        from = addresses(given, "from")[0];
        to = addresses(given, "to");
        boolean secure = url.getScheme().equals("smtps");
        Properties options = new Properties();
        Map.of(
                        "host",
                        url.getHost(),
                        "port",
                        url.getPort() > 0 ? url.getPort() : secure ? 465 : login == null ? 25 : 587,
                        "ssl.enable",
                        secure,
                        "ssl.checkserveridentity",
                        true,
                        "starttls.enable",
                        true,
                        "starttls.required",
                        !secure && login != null,
                        "connectiontimeout",
                        PATIENCE_MILLIS,
                        "timeout",
                        PATIENCE_MILLIS,
                        "writetimeout",
                        PATIENCE_MILLIS)
                .forEach((key, value) -> options.setProperty("mail.smtp." + key, value.toString()));
        options.setProperty("mail.smtp.sendpartial", "true");
        // Without it, the message's id would name this machine's user.
        options.setProperty("mail.from", from.getAddress());
        session = Session.getInstance(options);
    }

    private static URI parse(String address) {
        String rule = "url must be like smtp://user:password@host:587 or smtps://host, with %40 for an @ in the user";
        try {
            URI url = new URI(address);
            if (url.getHost() == null || !String.valueOf(url.getScheme()).matches("smtps?")) {
                throw new IllegalArgumentException(rule);
            }
            return url;
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(rule);
        }
    }

    private static InternetAddress[] addresses(Map<String, String> given, String key) {
        try {
            InternetAddress[] all = InternetAddress.parse(requireNonNullElse(given.remove(key), ""));
            if (all.length == 0) {
                throw new AddressException();
            }
            for (InternetAddress one : all) {
                one.validate();
            }
            return all;
        } catch (AddressException e) {
            throw new IllegalArgumentException(key + " must be one or more mail addresses, separated by commas");
        }
    }

    /** The subject is the text's first line. Returns why the mail was not taken, if it was not. */
    public Optional<String> send(String text) {
        return send(text, Map.of());
    }

    /** The same with HTML files, by their names. */
    public Optional<String> send(String text, Map<String, String> files) {
        try {
            MimeMessage mail = new MimeMessage(session);
            mail.setFrom(from);
            mail.setRecipients(MimeMessage.RecipientType.TO, to);
            mail.setSubject(
                    "Undercount: "
                            + StringUtils.abbreviate(text.lines().findFirst().orElse(""), MOST_SUBJECT_CHARS),
                    UTF_8.name());
            mail.setHeader("Auto-Submitted", "auto-generated");
            if (files.isEmpty()) {
                mail.setText(text, UTF_8.name());
            } else {
                mail.setContent(parts(text, files));
            }
            Transport.send(mail, StringUtils.substringBefore(login, ":"), StringUtils.substringAfter(login, ":"));
            return Optional.empty();
        } catch (MessagingException e) {
            return refusal(e);
        }
    }

    /** One closed or full mailbox must not silence the others. */
    private static Optional<String> refusal(MessagingException failure) {
        if (failure instanceof SendFailedException partly && ArrayUtils.isNotEmpty(partly.getValidSentAddresses())) {
            LOG.warn(
                    "The mail server has refused {}; the other recipients have the mail",
                    Arrays.toString(ArrayUtils.addAll(partly.getInvalidAddresses(), partly.getValidUnsentAddresses())));
            return Optional.empty();
        }
        if (failure instanceof SMTPSendFailedException refused) {
            return Optional.of(
                    "SMTP " + refused.getReturnCode() + (".".equals(refused.getCommand()) ? " to its text" : ""));
        }
        return Optional.of(
                failure instanceof SendFailedException
                        ? "every recipient was refused"
                        : failure.getClass().getSimpleName());
    }

    private static MimeMultipart parts(String text, Map<String, String> files) throws MessagingException {
        MimeBodyPart body = new MimeBodyPart();
        body.setText(text, UTF_8.name());
        MimeMultipart parts = new MimeMultipart(body);
        for (Map.Entry<String, String> file : files.entrySet()) {
            MimeBodyPart attachment = new MimeBodyPart();
            attachment.setText(file.getValue(), UTF_8.name(), "html");
            attachment.setFileName(file.getKey());
            parts.addBodyPart(attachment);
        }
        return parts;
    }
}
