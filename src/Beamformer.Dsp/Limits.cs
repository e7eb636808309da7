namespace Beamformer.Dsp;

/// <summary>The sizes past which input is refused, so that no request can run away with time or memory.</summary>
internal static class Limits
{
    public const int MaxSubdivisions = 100;
    public const int MaxDegree = 200;
    public const int MaxBeams = 64;
    public const int MaxNulls = 64;
    public const int MaxShapedOrder = 60;
    public const int MaxShapedGains = 20_000;
    public const int MaxFitElements = 2600;

    /// <summary>For what makes many fits, or has another way to go.</summary>
    public const int MaxQuickFitElements = 1500;
    public const int MaxCoefficients = (MaxDegree + 1) * (MaxDegree + 1);
    public const double MaxCoefficientMagnitude = 1e12;
    public const double MaxGainDb = 200;
    public const double MaxCosineExponent = 50;
    public const double MinRadiusWavelengths = 1e-4;
    public const double MaxRadiusWavelengths = 1000;
    public const double MaxPatternRadiusWavelengths = 64;
    public const int MaxTextFileBytes = 64 << 20;
    public const int MaxSolverFileBytes = 128 << 20;
    public const int MaxPorts = 1024;
    public const int MaxNetworkValues = 4 << 20;
    public const int MaxPatternPoints = 2_000_000;
    public const int MaxPatternFrequencies = 1000;
    public const int MaxPositions = (10 * MaxSubdivisions * MaxSubdivisions) + 2;
    public const int MaxMeasuredValues = 2_000_000;
    public const double MaxFileMagnitude = 1e30;
    public const int MaxRecordingChannels = 1024;
    public const int MaxTrailingBytes = 1 << 20;
    public const int MaxSources = 16;
    public const int MaxJsonBytes = 8 << 20;
    public const int MaxJsonDepth = 16;
}
