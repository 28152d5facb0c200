package stubcoder.intellij;

import com.redhat.devtools.lsp4ij.settings.contributors.ServerConfigurationContributor;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The default settings and their schema, which the build copies from the template. */
final class TemplateSettings implements ServerConfigurationContributor {
    @Override
    public String getDefaultConfigurationContent() {
        return read("settings.json");
    }

    @Override
    public String getDefaultConfigurationSchemaContent() {
        return read("settings.schema.json");
    }

    private static String read(String name) {
        try (InputStream resource = TemplateSettings.class.getResourceAsStream(name)) {
            return new String(Objects.requireNonNull(resource, name).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException cause) {
            throw new UncheckedIOException(cause);
        }
    }
}
