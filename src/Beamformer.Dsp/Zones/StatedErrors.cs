using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Zones;

/// <summary>What a calibration says of its own errors. Nothing is assumed where it is silent. Errors are RMS amplitudes.</summary>
/// <param name="OfElements">Of each element's field, relative to that field.</param>
/// <param name="Floor">A further error in every direction, relative to an element's peak.</param>
/// <param name="PointingDeg">Of the directions.</param>
/// <param name="Unseen">A further relative error where a survey did not look.</param>
internal sealed record StatedErrors(double[] OfElements, double Floor, double PointingDeg, Func<Direction, double> Unseen);
