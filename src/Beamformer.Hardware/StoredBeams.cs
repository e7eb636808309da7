using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Links;

namespace Beamformer.Hardware;

/// <summary>A list of beams that the far ends can hold. Making one checks that it fits, and touches no device.</summary>
internal sealed class StoredBeams
{
    private readonly IReadOnlyList<LinkRunner> _runners;
    private readonly bool _isStaged;
    private readonly ChannelCodes[][] _codes;

    public StoredBeams(IReadOnlyList<LinkRunner> runners, bool isStaged, long count)
    {
        (_runners, _isStaged) = (runners, isStaged);
        Links = [.. runners.Select(runner => new LinkStore(runner.Wiring, runner.TableBytes, count))];
        Require.That(
            Links.Any(link => link.Kind != StoreKind.None),
            "",
            "no link can store beams, which takes ADAR1000s (without mirrorAttenuator) or a controller with a table; scan without storing."
        );
        _codes = new ChannelCodes[count][];
    }

    /// <summary>One for each link that has banks, in their order.</summary>
    public LinkStore[] Links { get; }

    /// <summary>The least time that the slowest link needs to step from one beam to the next, with its measured latency.</summary>
    public TimeSpan StepTime(bool changesPath) =>
        Links.Zip(_runners, (link, runner) => link.StepTime(changesPath, runner.Replies, _isStaged)).Max();

    /// <summary>The codes that were stored at a position.</summary>
    public ReadOnlySpan<ChannelCodes> CodesAt(int position) => _codes[position];

    public void Keep(int position, ReadOnlySpan<ChannelCodes> codes) => _codes[position] = [.. codes];
}
