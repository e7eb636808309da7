namespace Beamformer.Architecture.Tests;

/// <summary>
/// Checks a project against its layers, lowest first. Each layer lists places, as <see cref="SourceProject.IsIn"/> has them. A place may
/// use itself and the layers before its own, so those in one layer never use each other. A file belongs to the longest place that holds it.
/// </summary>
internal static class Layers
{
    public static void AssertHold(SourceProject project, string[][] layers)
    {
        var violations = Violations(project, layers);
        Assert.True(violations.Length == 0, string.Join(Environment.NewLine, violations));
    }

    public static string[] Violations(SourceProject project, string[][] layers)
    {
        var ranks = layers.SelectMany((layer, rank) => layer.Select(place => (place, rank))).ToDictionary();
        string? PlaceOf(string file) => ranks.Keys.Where(place => SourceProject.IsIn(file, place)).MaxBy(place => place.Length);

        var unlisted = project.Files.Where(file => PlaceOf(file) is null).Select(file => $"{file} is in no layer; list its folder.");
        var empty = ranks.Keys.Except(project.Files.Select(PlaceOf)).Select(place => $"{place} has no source; take it off the list.");
        var upward =
            from use in project.Uses
            from file in use.DeclaredIn
            let user = PlaceOf(use.File)
            let used = PlaceOf(file)
            where user is not null && used is not null && used != user && ranks[used] >= ranks[user]
            select $"{use} ({file}), but \"{used}\" is not below \"{user}\".";
        return [.. unlisted, .. empty, .. upward];
    }
}
