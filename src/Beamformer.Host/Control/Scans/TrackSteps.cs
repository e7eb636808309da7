using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>A step every dwell, with each beam on its own course, from the earliest point of any to the latest.</summary>
internal sealed class TrackSteps : IScanSteps
{
    private readonly double _dwellUs;
    private readonly double _endUs;

    // One for each beam of the command. A beam that stays where it is has neither.
    private readonly Course?[] _courses;
    private readonly CoursePhase?[] _phases;

    public TrackSteps(TrackRequest track, double dwellUs, PencilOrders orders)
    {
        Require.That(track.Points is null || track.Paths is null, "paths", "the track has points already; keep one of the two.");
        var paths = track.Paths
            ?? [new TrackPath(1, track.Points ?? throw new InvalidInputException("points", "the track has none; give points or paths."))];
        Require.That(paths.Count > 0, "paths", "there are none; give one for each beam that moves.");
        Command = InvalidInputException.Within("command", () => orders.Checked(track.Command));
        StartS = paths.SelectMany(path => path.Points.Take(1)).Select(point => point.TimeS).DefaultIfEmpty().Min();
        _dwellUs = dwellUs;
        _courses = new Course?[Command.Beams.Count];
        foreach (var (index, path) in paths.Index())
        {
            if (track.Paths is null)
            {
                Add(path);
            }
            else
            {
                InvalidInputException.Within($"paths[{index}]", () => Add(path));
            }
        }

        // A rounding error in the times must not add a step.
        _endUs = _courses.Max(course => course?.TimesUs[^1] ?? 0);
        var dwells = Math.Max(1, Math.Ceiling((_endUs / dwellUs) - 1e-3));
        Require.That(
            dwells < IScanSteps.MaxCount,
            track.Paths is null ? "points" : "paths",
            $"they span over {IScanSteps.MaxCount} dwells; check that timeS is in seconds."
        );
        Count = (long)dwells + 1;
        _phases =
        [
            .. _courses.Zip(Command.Beams, (course, beam) =>
                course is not null && CarrierPhase.FollowsPolarization(orders.Array, Command, beam)
                    ? new CoursePhase(course, Command.Polarization ?? default, orders.Array.Mounting, dwellUs)
                    : null
            ),
        ];
        TurnsPhases = _phases.Any(phase => phase is not null);
    }

    public BeamCommand Command { get; }

    /// <summary>The time of the earliest point.</summary>
    public double StartS { get; }

    public long Count { get; }

    /// <summary>Whether a step changes the beams' phases too, to keep their carriers steady.</summary>
    public bool TurnsPhases { get; }

    /// <summary>Counted from 0.</summary>
    public IEnumerable<int> MovedBeams => Enumerable.Range(0, _courses.Length).Where(beam => _courses[beam] is not null);

    public ScanStep this[long index] =>
        new(Command, Command.FrequencyHz) { Track = this, TimeUs = index == Count - 1 ? _endUs : index * _dwellUs };

    /// <summary>Null for a beam that has no path.</summary>
    public Pointing? PointingAt(int beam, double timeUs) => _courses[beam]?.At(timeUs);

    public double PhaseTurnDegAt(int beam, double timeUs) => _phases[beam]?.TurnDegAt(timeUs) ?? 0;

    private void Add(TrackPath path)
    {
        Require.That(path.Beam >= 1, "beam", $"beams are counted from 1, so there is no beam {path.Beam}; the first is 1.");
        Require.That(
            path.Beam <= _courses.Length,
            "beam",
            $"there is no beam {path.Beam}, as the command has only {_courses.Length}; add one to its beams for each path."
        );
        Require.That(_courses[path.Beam - 1] is null, "beam", $"beam {path.Beam} has a path already; give each beam one.");
        _courses[path.Beam - 1] = new Course(path.Points, StartS);
    }
}
