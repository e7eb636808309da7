namespace Beamformer.Host.Control;

/// <summary>A request that is sound, but cannot be carried out in the array's present state.</summary>
internal sealed class ConflictException(string message) : Exception(message);

/// <summary>What was asked for does not exist.</summary>
internal sealed class NotFoundException(string message) : Exception(message);
