namespace Beamformer.Host.Refusals;

/// <summary>A request that is sound, but cannot be carried out in the array's present state.</summary>
internal sealed class ConflictException(string message) : Exception(message);

/// <summary>What was asked for does not exist.</summary>
internal sealed class NotFoundException(string message) : Exception(message);

/// <summary>Too much is waiting already. The same request may work later.</summary>
internal sealed class BusyException(string message) : Exception(message);

/// <summary>The service could not be started, could not be reached, or reported a fault.</summary>
internal sealed class ServiceFaultException(string message) : Exception(message);
