@"%~dp0python\python.exe" -m pyactuarial_addin %*
