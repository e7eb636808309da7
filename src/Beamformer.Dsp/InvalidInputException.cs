namespace Beamformer.Dsp;

/// <summary>A command, setting or file that cannot be used. Nothing has been changed.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Describes bad input.</summary>
    /// <param name="place">Where it is, such as <c>beams[0].order</c>. May be empty.</param>
    /// <param name="problem">What is wrong, and the cure.</param>
    public InvalidInputException(string place, string problem)
        : base(string.IsNullOrEmpty(place) ? problem : $"{place}: {problem}")
    {
        Place = place;
        Problem = problem;
    }

    /// <summary>Where the bad value is, such as <c>beams[0].order</c>.</summary>
    public string Place { get; }

    /// <summary>What is wrong, and the cure.</summary>
    public string Problem { get; }

    /// <summary>Set where the input is valid, but the beam runs into a keep-out zone or a null.</summary>
    internal Obstacle? Obstacle { get; init; }

    /// <inheritdoc cref="Within{T}"/>
    internal static void Within(string parent, Action action) => Within(parent, () =>
        {
            action();
            return true;
        });

    /// <summary>Runs <paramref name="action"/>, and puts <paramref name="parent"/> before the place of what it refuses.</summary>
    internal static T Within<T>(string parent, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(error.Place.Length == 0 ? parent : $"{parent}.{error.Place}", error.Problem)
            {
                Obstacle = error.Obstacle,
            };
        }
    }
}
