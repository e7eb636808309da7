namespace Beamformer.Host.Measuring;

internal sealed record NullRequest;

internal sealed record NullReport;
