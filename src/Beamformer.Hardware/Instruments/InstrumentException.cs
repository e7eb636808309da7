namespace Beamformer.Hardware.Instruments;

/// <summary>An instrument failed. The message names it, the command and the cause.</summary>
internal class InstrumentException(string message) : Exception(message);

/// <summary>The failure casts doubt on the readings before it too, so they must not be kept.</summary>
internal sealed class UntrustedReadingsException(string message) : InstrumentException(message);
