using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Contracts;

internal sealed record ElementRequest(bool Enabled);

/// <summary>0 is none: on <paramref name="Path"/>, or else on both paths.</summary>
internal sealed record ActivationRequest(int Id, SignalPath? Path = null);
