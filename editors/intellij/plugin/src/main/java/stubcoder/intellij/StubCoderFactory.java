package stubcoder.intellij;

import com.intellij.execution.configurations.GeneralCommandLine;
import com.intellij.openapi.project.Project;
import com.redhat.devtools.lsp4ij.LanguageServerFactory;
import com.redhat.devtools.lsp4ij.server.OSProcessStreamConnectionProvider;
import com.redhat.devtools.lsp4ij.server.StreamConnectionProvider;
import com.redhat.devtools.lsp4ij.settings.contributors.LanguageServerSettingsContributor;
import com.redhat.devtools.lsp4ij.settings.contributors.LanguageServerSettingsContributorBase;
import java.nio.charset.StandardCharsets;
import org.jetbrains.annotations.NotNull;

/** Tells LSP4IJ how to start the server and which settings it has. */
public final class StubCoderFactory implements LanguageServerFactory {
    @Override
    public @NotNull StreamConnectionProvider createConnectionProvider(@NotNull Project project) {
        var command = new GeneralCommandLine("stubcoder", "lsp").withCharset(StandardCharsets.UTF_8);
        return new OSProcessStreamConnectionProvider(command);
    }

    @Override
    public LanguageServerSettingsContributor createLanguageServerSettingsContributor() {
        var contributor = new LanguageServerSettingsContributorBase();
        contributor.setServerConfigurationContributor(new TemplateSettings());
        return contributor;
    }
}
