using System.Collections.Immutable;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Nulling;

/// <summary>What the nulls of all of one solver's steerers share. Safe to use from several threads.</summary>
/// <param name="Array">The antennas.</param>
/// <param name="Channels">The channel behind each.</param>
/// <param name="QuantizerAt">Gives their states at a frequency.</param>
internal sealed record NullContext(
    AntennaArray Array,
    ImmutableArray<Channel> Channels,
    Func<double, CancellationToken, Quantizer> QuantizerAt
)
{
    public BoundedCache<NullPlan.Key, NullPlan> Plans { get; } = new(maxBytes: 96 << 20, plan => plan.SizeBytes);
}
