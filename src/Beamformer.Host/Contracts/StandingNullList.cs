using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Contracts;

/// <param name="Nulls">Each has its name in <c>standing</c>. A beam gets them in this order, after its own.</param>
internal sealed record StandingNullList(IReadOnlyList<PatternNull> Nulls);
