using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>The whole sphere along a Fibonacci spiral from +z to −z, on which every point has the same area to itself.</summary>
internal sealed class SearchSteps(SearchRequest search, PencilOrders orders) : IScanSteps
{
    private static readonly double GoldenTurns = (3 - Math.Sqrt(5)) / 2;

    private readonly BeamCommand _command = InvalidInputException.Within("command", () => orders.Checked(search.Command));

    public long Count { get; } = (long)Require.InRange(search.Points, 1, IScanSteps.MaxCount, "points");

    public ScanStep this[long index] =>
        new(
            _command,
            _command.FrequencyHz,
            new Pointing(false, 180 * double.AcosPi(1 - (((2.0 * index) + 1) / Count)), 360 * (index * GoldenTurns % 1))
        );
}
