namespace Beamformer.Dsp.Synthesis;

/// <summary>Words a refusal so that it names a standing null, whose place in the list means nothing to whoever sent the command.</summary>
internal static class StandingRefusal
{
    /// <summary>Null if no standing null has a part in the refusal.</summary>
    public static InvalidInputException? Of(InvalidInputException error, BeamCommand command)
    {
        var nulls = command.Nulls ?? [];
        string[] names = [.. nulls.Select(wanted => wanted.Standing).OfType<string>().Select(name => $"\"{name}\"")];
        if (error.Place == "nulls" && names.Length > 0)
        {
            return Worded(
                "nulls",
                $"{error.Problem} They include the standing {(names.Length == 1 ? "null" : "nulls")} {string.Join(", ", names)}."
            );
        }

        var blamed = nulls.Where((_, index) => error.Place.StartsWith($"nulls[{index}]", StringComparison.Ordinal)).FirstOrDefault();
        if (blamed?.Standing is not { } blamedName)
        {
            return null;
        }

        return error.Obstacle is null
            ? Worded("nulls", $"at the standing null \"{blamedName}\", {error.Problem}")
            : Worded(
                "beams",
                $"the standing null \"{blamedName}\" is inside the main beam; aim farther from it, narrow the beam, or remove that null."
            );

        InvalidInputException Worded(string place, string problem) => new(place, problem) { Obstacle = error.Obstacle };
    }
}
