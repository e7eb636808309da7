namespace Beamformer.Host.Contracts;

internal sealed record ElementRequest(bool Enabled);

/// <summary>0 is none.</summary>
internal sealed record ActivationRequest(int Id);
