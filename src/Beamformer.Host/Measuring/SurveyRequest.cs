namespace Beamformer.Host.Measuring;

internal sealed record SurveyRequest;

internal sealed record SurveyReport;
