plugins {
    java
    id("org.jetbrains.intellij.platform") version "2.9.0"
}

version = "0.1.0"

repositories {
    mavenCentral()
    intellijPlatform { defaultRepositories() }
}

dependencies {
    intellijPlatform {
        intellijIdeaCommunity("2024.2")
        plugin("com.redhat.devtools.lsp4ij", "0.20.1")
    }
}

intellijPlatform {
    buildSearchableOptions = false
    pluginConfiguration {
        ideaVersion {
            sinceBuild = "242"
            untilBuild = provider { null }
        }
    }
}

// The plugin and the template offer the same settings.
tasks.processResources {
    from("../template") {
        include("settings.json", "settings.schema.json")
        into("stubcoder/intellij")
    }
}
