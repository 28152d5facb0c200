rootProject.name = "stubcoder-intellij"
